/** What a run comes to: verdicts, figures and expectations met or missed. */
@NullMarked
package hopcheck.result;

import org.jspecify.annotations.NullMarked;
