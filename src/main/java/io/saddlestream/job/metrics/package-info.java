/** The series that a task gives Prometheus. */
@NullMarked
package io.saddlestream.job.metrics;

import org.jspecify.annotations.NullMarked;
