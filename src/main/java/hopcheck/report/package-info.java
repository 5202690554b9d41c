/** Results as text and JSON. */
@NullMarked
package hopcheck.report;

import org.jspecify.annotations.NullMarked;
