/** Commands that act on a running deployment. */
@NullMarked
package io.reanchor.cli.operate;

import org.jspecify.annotations.NullMarked;
