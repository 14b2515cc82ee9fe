/** What an imaging instrument's readings say of the instrument: its axis, its noise, its faults. */
@NullMarked
package io.saddlestream.imaging;

import org.jspecify.annotations.NullMarked;
