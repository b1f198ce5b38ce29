/** {@code replay} and {@code demo}: a whole run through Kafka in one process, and the files that it leaves. */
@NullMarked
package io.reanchor.cli.replay;

import org.jspecify.annotations.NullMarked;
