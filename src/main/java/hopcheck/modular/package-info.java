/**
 * Turns a TLA+ module into a protocol that scenarios can use: its nodes, its adversary, its names
 * in the scenario language and its model for TLC.
 */
@NullMarked
package hopcheck.modular;

import org.jspecify.annotations.NullMarked;
