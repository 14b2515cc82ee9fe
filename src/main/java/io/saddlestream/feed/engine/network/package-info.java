/** The path for a matrix of sensors that are smooth in time. */
@NullMarked
package io.saddlestream.feed.engine.network;

import org.jspecify.annotations.NullMarked;
