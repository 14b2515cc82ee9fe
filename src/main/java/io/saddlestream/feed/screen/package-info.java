/** Which readings count, and how much: spikes, stalls, jumps and the faults of detectors. */
@NullMarked
package io.saddlestream.feed.screen;

import org.jspecify.annotations.NullMarked;
