/** A small schema registry that speaks Confluent's protocol: Avro only, backward compatibility, no references. */
@NullMarked
package io.reanchor.cli.registry;

import org.jspecify.annotations.NullMarked;
