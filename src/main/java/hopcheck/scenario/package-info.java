/** The scenario language: from text to a validated scenario, and back. */
@NullMarked
package hopcheck.scenario;

import org.jspecify.annotations.NullMarked;
