/**
 * Pictures, planes and their layouts: plain arrays with a size. It uses nothing else of the project.
 */
package io.unspeck.picture;
