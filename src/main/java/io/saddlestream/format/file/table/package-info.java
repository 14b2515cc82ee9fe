/** Tables of regressions and of sensors. */
@NullMarked
package io.saddlestream.format.file.table;

import org.jspecify.annotations.NullMarked;
