/** Each kind of measurement: its checks, its stored form and its operator. */
@NullMarked
package io.saddlestream.operator.kind;

import org.jspecify.annotations.NullMarked;
