package io.unspeck.files;

import io.unspeck.api.model.UnspeckException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Turns the file system's exceptions into one line for the user. */
public final class FileProblems {
    private FileProblems() {}

    /** @param action such as "cannot write" */
    public static UnspeckException explain(String action, Path path, IOException cause) {
        return UnspeckException.failure(action + " " + path + ": " + reason(cause), cause);
    }

    private static String reason(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return "no such file or folder";
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (cause instanceof FileAlreadyExistsException) {
            return "it already exists";
        }
        String reason = cause instanceof FileSystemException known ? known.getReason() : cause.getMessage();
        return reason != null ? reason : cause.toString();
    }
}
