/** What every way along the path is given, and what it gives back. */
@NullMarked
package io.saddlestream.feed.engine;

import org.jspecify.annotations.NullMarked;
