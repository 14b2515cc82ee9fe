/** What the job keeps in Flink, and the numbered formats in which it is stored. */
@NullMarked
package io.saddlestream.job.state;

import org.jspecify.annotations.NullMarked;
