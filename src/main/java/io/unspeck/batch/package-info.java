/**
 * Cleans the files of a folder, several at a time, and keeps receipts so that a run can resume. It starts jobs only
 * through the public API.
 */
package io.unspeck.batch;
