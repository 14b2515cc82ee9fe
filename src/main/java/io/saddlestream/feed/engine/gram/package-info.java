/** The path of a regression on few columns in closed form, from sums over its rows. */
@NullMarked
package io.saddlestream.feed.engine.gram;

import org.jspecify.annotations.NullMarked;
