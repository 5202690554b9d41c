/**
 * Delay-ordered route discovery, by Gerharz, de Waal and Martini, and the alternatives that their
 * paper compares it with. Numbers in brackets are its equations. The model is
 * spec/protocols/DelayOrdered.tla.
 */
@NullMarked
package hopcheck.protocol.delay;

import org.jspecify.annotations.NullMarked;
