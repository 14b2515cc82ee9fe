/** What is put on the right of X, such as units, and the equations that result. */
@NullMarked
package io.saddlestream.feed.features;

import org.jspecify.annotations.NullMarked;
