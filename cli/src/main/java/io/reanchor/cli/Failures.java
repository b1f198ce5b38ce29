package io.reanchor.cli;

import io.reanchor.model.BadInputException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns a failure into a message and an exit status. Stack traces appear only when REANCHOR_DEBUG is set. */
final class Failures {
    private static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private Failures() {}

    static int ofUsage(ParameterException failure, String[] args) {
        CommandLine command = failure.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("reanchor: " + failure.getMessage());
        if (args.length == 0) {
            command.usage(err);
        } else {
            UnmatchedArgumentException.printSuggestions(failure, err);
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return BAD_INPUT;
    }

    static int ofRun(Exception failure, CommandLine command) {
        if (Shutdown.begun()) {
            return FAILED;
        }
        PrintWriter err = command.getErr();
        if (System.getenv("REANCHOR_DEBUG") != null) {
            failure.printStackTrace(err);
        }
        Throwable root = failure;
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof BadInputException) {
                err.println("reanchor: " + cause.getMessage());
                return BAD_INPUT;
            }
            if (cause instanceof FileSystemException file) {
                err.println("reanchor: " + file.getFile() + ": " + reason(file));
                return BAD_INPUT;
            }
            root = cause;
        }
        String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
        String detail = Objects.requireNonNullElse(root.getMessage(), root.toString());
        err.println("reanchor: " + message + (message.contains(detail) ? "" : " (" + detail + ")"));
        return FAILED;
    }

    private static String reason(FileSystemException failure) {
        if (failure instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (failure instanceof FileAlreadyExistsException) {
            return "is a file, where a folder is needed";
        }
        return Objects.requireNonNullElse(failure.getReason(), "cannot be used");
    }
}
