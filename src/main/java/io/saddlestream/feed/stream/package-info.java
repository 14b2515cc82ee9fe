/**
 * One feed's messages in order: windows, the backlog, noise levels and the join of late targets.
 */
@NullMarked
package io.saddlestream.feed.stream;

import org.jspecify.annotations.NullMarked;
