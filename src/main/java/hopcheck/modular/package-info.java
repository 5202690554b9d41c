/**
 * Makes a protocol of a module: its nodes, its adversary, its words in the language and its model.
 */
@NullMarked
package hopcheck.modular;

import org.jspecify.annotations.NullMarked;
