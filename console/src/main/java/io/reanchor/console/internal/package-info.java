/** What the console's packages share with each other. It is not API, and may change in any release. */
@NullMarked
package io.reanchor.console.internal;

import org.jspecify.annotations.NullMarked;
