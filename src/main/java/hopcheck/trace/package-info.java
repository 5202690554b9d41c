/** Runs written down: as traces in the terms of the model, as files, and as stories. */
@NullMarked
package hopcheck.trace;

import org.jspecify.annotations.NullMarked;
