/**
 * The way to add a protocol from outside. docs/plugins.md lists the types that a plug-in may rely
 * on.
 */
@NullMarked
package hopcheck.plugin;

import org.jspecify.annotations.NullMarked;
