/** The rules that turn what an engine reports into a status. */
@NullMarked
package io.saddlestream.feed.diagnosis;

import org.jspecify.annotations.NullMarked;
