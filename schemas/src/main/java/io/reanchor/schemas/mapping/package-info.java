/**
 * The model's records to and from the topics' records. What may outgrow one Kafka record is split into parts, which
 * are made as they are read and joined as they arrive.
 */
@NullMarked
package io.reanchor.schemas.mapping;

import org.jspecify.annotations.NullMarked;
