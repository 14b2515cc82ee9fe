/** Sensors by time: their kinds, and which of them fail. */
@NullMarked
package io.saddlestream.feed.screen.sensor;

import org.jspecify.annotations.NullMarked;
