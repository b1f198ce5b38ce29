/** The connector: it reads what a real network says of itself, and puts that on the topics. */
@NullMarked
package io.reanchor.connect;

import org.jspecify.annotations.NullMarked;
