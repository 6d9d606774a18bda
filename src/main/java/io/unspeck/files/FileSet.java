package io.unspeck.files;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The files that an output of many files may consist of. How many there will be is not known beforehand.
 *
 * @param names matches the name of each, within the folder
 */
public record FileSet(Path folder, Predicate<String> names) {
    /** The members that are there now, broken links too. */
    public List<Path> existing() {
        return Stream.of(requireNonNullElse(folder.toAbsolutePath().toFile().list(), new String[0]))
                .filter(names)
                .sorted()
                .map(folder::resolve)
                .toList();
    }

    boolean contains(Path file) {
        try {
            Path real = TargetGuard.resolved(file);
            return TargetGuard.resolved(folder).equals(real.getParent())
                    && names.test(String.valueOf(real.getFileName()));
        } catch (IOException e) {
            throw FileProblems.explain("cannot examine", file, e);
        }
    }
}
