/**
 * Flink's Kafka source and sink, made to notice what they would pass over: records that retention
 * removed, topics that were deleted or made anew, and transactions that the broker gave up.
 */
@NullMarked
package io.saddlestream.job.connector;

import org.jspecify.annotations.NullMarked;
