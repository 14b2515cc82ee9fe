/** Answers to questions, and their intervals. */
@NullMarked
package io.saddlestream.feed.predict;

import org.jspecify.annotations.NullMarked;
