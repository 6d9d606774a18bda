/** The diagnosis of a shot: which kinds of damage it has, how much of each, and how sure that is. */
package io.unspeck.diagnosis;
