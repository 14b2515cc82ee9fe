/** Images, CT scans and k-space. */
@NullMarked
package io.saddlestream.format.file.scan;

import org.jspecify.annotations.NullMarked;
