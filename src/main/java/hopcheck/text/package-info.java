/** Users' text: reading and writing files, quantities, and errors that name their place. */
@NullMarked
package hopcheck.text;

import org.jspecify.annotations.NullMarked;
