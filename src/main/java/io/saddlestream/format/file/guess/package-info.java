/** All that is guessed about a file: its kind, delimiter, header, dates and missing values. */
@NullMarked
package io.saddlestream.format.file.guess;

import org.jspecify.annotations.NullMarked;
