/**
 * Drop detection by flow conservation: Gawędzki and Al Agha, "Proactive Resilience to Dropping
 * Nodes in Mobile Ad Hoc Networks". Numbers in brackets are the paper's equations. The model is
 * spec/FlowConservation.tla.
 */
@NullMarked
package hopcheck.protocol.conservation;

import org.jspecify.annotations.NullMarked;
