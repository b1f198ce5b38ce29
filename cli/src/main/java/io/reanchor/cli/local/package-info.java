/** A real Kafka broker and a schema registry inside this process, for demos, replays, tests and small trials. */
@NullMarked
package io.reanchor.cli.local;

import org.jspecify.annotations.NullMarked;
