/** What the console does with the keys that it is given. */
@NullMarked
package io.reanchor.console.secret;

import org.jspecify.annotations.NullMarked;
