/**
 * Runs one job: the threads and rings that carry frames from the input through the filter to the outputs. It joins the
 * packages below it, and does none of their work.
 */
package io.unspeck.pipeline;
