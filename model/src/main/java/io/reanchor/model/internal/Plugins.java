package io.reanchor.model.internal;

import io.reanchor.model.BadInputException;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.util.Optional;
import java.util.function.Supplier;

/** Finds a user's own class by its name. */
public final class Plugins {
    private Plugins() {}

    /**
     * A source of new instances of the named class, or empty if the name is not shaped like a class's and there is none.
     * No code of the class runs until it is known to be of the wanted type.
     *
     * @throws BadInputException if the class is missing, is of another type, or cannot be made
     */
    public static <T> Optional<Supplier<T>> named(String name, Class<T> type) {
        String quoted = "the class '" + name + "'";
        try {
            Class<?> found = Class.forName(name, false, Thread.currentThread().getContextClassLoader());
            if (!type.isAssignableFrom(found)) {
                throw new BadInputException(quoted + " does not implement " + type.getName() + ".");
            }
            Constructor<? extends T> constructor = found.asSubclass(type).getConstructor();
            return Optional.of(() -> instance(constructor, quoted));
        } catch (ClassNotFoundException e) {
            if (name.matches("[\\w$]+(\\.[\\w$]+)+")) {
                throw new BadInputException(
                        quoted + " is not on the class path. Put its jar or folder in the variable CLASSPATH.", e);
            }
            return Optional.empty();
        } catch (NoSuchMethodException e) {
            throw new BadInputException(quoted + " needs a public constructor with no parameters.", e);
        } catch (LinkageError e) {
            throw new BadInputException(quoted + " cannot be loaded: " + e, e);
        }
    }

    private static <T> T instance(Constructor<? extends T> constructor, String quoted) {
        try {
            return constructor.newInstance();
        } catch (InvocationTargetException e) {
            throw new BadInputException("the constructor of " + quoted + " failed: " + e.getTargetException(), e);
        } catch (ReflectiveOperationException e) {
            throw new BadInputException(quoted + " must be public, and not abstract.", e);
        }
    }
}
