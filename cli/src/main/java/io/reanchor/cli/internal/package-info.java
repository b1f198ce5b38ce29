/** What the commands share with each other. It is not API, and may change in any release. */
@NullMarked
package io.reanchor.cli.internal;

import org.jspecify.annotations.NullMarked;
