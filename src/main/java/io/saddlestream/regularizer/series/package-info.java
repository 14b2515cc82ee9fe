/** The prior of a matrix of sensors by time: low rank, asked of what is new at each time. */
@NullMarked
package io.saddlestream.regularizer.series;

import org.jspecify.annotations.NullMarked;
