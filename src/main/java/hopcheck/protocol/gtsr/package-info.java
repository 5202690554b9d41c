/**
 * Game-theoretic stochastic routing, by Bohacek, Hespanha, Lee, Lim and Obraczka, at work in a
 * network. Numbers in brackets are the paper's equations. Package {@code game} solves the offline
 * game, and the model is spec/Gtsr.tla.
 */
@NullMarked
package hopcheck.protocol.gtsr;

import org.jspecify.annotations.NullMarked;
