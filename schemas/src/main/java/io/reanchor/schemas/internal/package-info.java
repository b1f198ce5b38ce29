/** What Reanchor's services share about the records. It is not API, and may change in any release. */
@NullMarked
package io.reanchor.schemas.internal;

import org.jspecify.annotations.NullMarked;
