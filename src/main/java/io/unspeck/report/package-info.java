/**
 * Turns measurements into logs, charts and pages, and escapes the text that goes into them. It never filters or
 * decodes.
 */
package io.unspeck.report;
