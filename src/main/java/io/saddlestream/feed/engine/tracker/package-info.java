/** One preconditioned step of the iteration on each window of a stream of images. */
@NullMarked
package io.saddlestream.feed.engine.tracker;

import org.jspecify.annotations.NullMarked;
