/** One window from its rows to its estimate, and the state that it leaves to the next. */
@NullMarked
package io.saddlestream.feed.window;

import org.jspecify.annotations.NullMarked;
