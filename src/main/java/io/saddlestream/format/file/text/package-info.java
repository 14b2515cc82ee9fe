/** Formats that are text. */
@NullMarked
package io.saddlestream.format.file.text;

import org.jspecify.annotations.NullMarked;
