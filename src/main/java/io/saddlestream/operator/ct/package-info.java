/** The projectors of parallel and fan beams, and their preconditioner. */
@NullMarked
package io.saddlestream.operator.ct;

import org.jspecify.annotations.NullMarked;
