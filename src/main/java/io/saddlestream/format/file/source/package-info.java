/** One file as it is being read: its bytes, lines and cells, and what it has shown. */
@NullMarked
package io.saddlestream.format.file.source;

import org.jspecify.annotations.NullMarked;
