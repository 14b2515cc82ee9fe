/** The Chambolle-Pock iteration on the rows of a horizon, with w and θ as its state. */
@NullMarked
package io.saddlestream.feed.engine.iteration;

import org.jspecify.annotations.NullMarked;
