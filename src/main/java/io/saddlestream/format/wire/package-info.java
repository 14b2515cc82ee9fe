/** The records that other programs write to topics: Telegraf's JSON, line protocol and Avro. */
@NullMarked
package io.saddlestream.format.wire;

import org.jspecify.annotations.NullMarked;
