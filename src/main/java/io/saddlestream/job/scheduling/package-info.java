/** How one task shares its time and its heap among its feeds. */
@NullMarked
package io.saddlestream.job.scheduling;

import org.jspecify.annotations.NullMarked;
