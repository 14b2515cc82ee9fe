/** Convolution, and its preconditioner. */
@NullMarked
package io.saddlestream.operator.blur;

import org.jspecify.annotations.NullMarked;
