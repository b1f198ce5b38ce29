/** Avro values in Confluent's wire format, and the client of the schema registry that their ids refer to. */
@NullMarked
package io.reanchor.schemas.serde;

import org.jspecify.annotations.NullMarked;
