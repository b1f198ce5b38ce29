/** Orders the steps from one placement to the next, so that new capacity is ready before old capacity goes. */
@NullMarked
package io.reanchor.model.action;

import org.jspecify.annotations.NullMarked;
