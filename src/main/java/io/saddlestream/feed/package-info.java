/**
 * The supported types: what is estimated, the messages that come in and the estimates that go out.
 */
@NullMarked
package io.saddlestream.feed;

import org.jspecify.annotations.NullMarked;
