/** Samples of k-space, and the coils' sensitivities. */
@NullMarked
package io.saddlestream.operator.mri;

import org.jspecify.annotations.NullMarked;
