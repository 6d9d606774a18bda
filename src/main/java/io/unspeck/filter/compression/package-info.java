/**
 * The step that removes what a codec leaves: blocks, ringing, mosquito noise, colour blotches and frozen grain. A
 * recurrent network does the work, told the quantiser by the decoder or by a search for an older block grid.
 */
package io.unspeck.filter.compression;
