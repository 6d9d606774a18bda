/**
 * The inner loops over a tile, each as a plain reference and a vector twin. Only this package touches the vector
 * module, and it knows nothing of pictures.
 */
package io.unspeck.kernel;
