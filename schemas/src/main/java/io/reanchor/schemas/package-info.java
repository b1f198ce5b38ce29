/** The topics, and the {@link io.reanchor.schemas.Cluster} through which every service reaches them. */
@NullMarked
package io.reanchor.schemas;

import org.jspecify.annotations.NullMarked;
