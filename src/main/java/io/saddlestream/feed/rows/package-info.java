/** The horizon, which is the rows that one estimate explains, and how it is stored. */
@NullMarked
package io.saddlestream.feed.rows;

import org.jspecify.annotations.NullMarked;
