/** Binary formats, each opened by its library. */
@NullMarked
package io.saddlestream.format.file.container;

import org.jspecify.annotations.NullMarked;
