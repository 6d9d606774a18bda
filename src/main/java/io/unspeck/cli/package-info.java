/**
 * The command line: options, config files and what is printed. It runs jobs through {@code api}, and nothing else of
 * the product prints or exits.
 */
package io.unspeck.cli;
