/** What Reanchor's modules share with each other. It is not API, and may change in any release. */
@NullMarked
package io.reanchor.model.internal;

import org.jspecify.annotations.NullMarked;
