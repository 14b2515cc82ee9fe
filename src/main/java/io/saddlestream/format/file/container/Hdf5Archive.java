package io.saddlestream.format.file.container;

import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.CompoundDataType;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Source;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** HDF5, which NetCDF-4 and MATLAB 7.3 are too. A compound's members are arrays of their own. */
public final class Hdf5Archive implements Archive {
  private static final int MOST_NODES = 100_000;

  /** A dataset, one member of its records, or the two that make a complex number. */
  private record Place(Dataset dataset, List<String> members) {}

  /** How h5py and MATLAB name the parts of complex numbers. */
  private static final Set<List<String>> COMPLEX =
      Set.of(List.of("r", "i"), List.of("real", "imag"));

  private final boolean matlab;
  private final Source source;
  private final Map<String, Place> places = new HashMap<>();
  private final Map<String, int[]> shapes = new LinkedHashMap<>();
  private final Map<String, int[]> complexShapes = new LinkedHashMap<>();

  /** An array that links lead to is listed once, and a link that leads nowhere is passed over. */
  public Hdf5Archive(Hdf5File file, boolean matlab, Source source) {
    this.matlab = matlab;
    this.source = source;
    var visited = new HashSet<String>();
    var nodes = new ArrayDeque<Map.Entry<String, Node>>(List.of(Map.entry("", file.root())));
    var links = new ArrayDeque<Map.Entry<String, Node>>();
    while (!(nodes.isEmpty() && links.isEmpty()) && visited.size() < MOST_NODES) {
      Map.Entry<String, Node> next = nodes.isEmpty() ? links.remove() : nodes.remove();
      Node node = next.getValue().isLink() ? target(file, next.getValue()) : next.getValue();
      if (node == null
          || node.getName().startsWith("#")
          || !visited.add(node.getFileAsPath() + ":" + node.getAddress())) {
        continue;
      }
      if (node instanceof Group group) {
        group.forEach(
            child ->
                (child.isLink() ? links : nodes)
                    .add(Map.entry(next.getKey() + "/" + child.getName(), child)));
      } else if (node instanceof Dataset dataset && !dataset.isEmpty()) {
        add(next.getKey().substring(1), dataset);
      }
    }
  }

  private static @Nullable Node target(Hdf5File file, Node link) {
    try {
      return file.find(link.getParent(), link.getName());
    } catch (BadFileException broken) {
      return null;
    }
  }

  private void add(String name, Dataset dataset) {
    Attribute type = dataset.getAttribute("MATLAB_class");
    if (dataset.getDataType() instanceof CompoundDataType compound) {
      List<String> members =
          compound.getMembers().stream()
              .filter(member -> isNumeric(member.getDataType().getJavaType()))
              .map(member -> member.getName())
              .toList();
      if (COMPLEX.contains(members)) {
        add(name, new Place(dataset, members), complexShapes);
      } else {
        members.forEach(
            member -> add(name + "/" + member, new Place(dataset, List.of(member)), shapes));
      }
    } else if (isNumeric(dataset.getJavaType())
        && (type == null || !"char".equals(type.getData()))) {
      add(name, new Place(dataset, List.of()), shapes);
    }
  }

  private void add(String name, Place place, Map<String, int[]> listed) {
    int[] sides = place.dataset.getDimensions();
    places.put(name, place);
    listed.put(
        name,
        matlab
            ? IntStream.range(0, sides.length).map(i -> sides[sides.length - 1 - i]).toArray()
            : sides);
  }

  private static boolean isNumeric(Class<?> type) {
    return (type.isPrimitive() && type != boolean.class) || Number.class.isAssignableFrom(type);
  }

  @Override
  public Map<String, int[]> shapes() {
    return shapes;
  }

  @Override
  public Map<String, int[]> complexShapes() {
    return complexShapes;
  }

  @Override
  public NumericArray read(String name) throws BadFileException {
    Place place = Objects.requireNonNull(places.get(name));
    Dataset dataset = place.dataset;
    int[] sides = dataset.getDimensions();
    Map<?, ?> records = place.members.isEmpty() ? Map.of() : (Map<?, ?>) dataset.getData();
    List<double[]> parts =
        place.members.stream()
            .map(member -> Hdf5File.doubles(Objects.requireNonNull(records.get(member))))
            .toList();
    double[] values =
        parts.isEmpty()
            ? Hdf5File.block(dataset, new int[sides.length], sides, source)
            : parts.get(0);
    double[] imaginary = parts.size() == 2 ? parts.get(1) : new double[0];
    // The attributes of the Climate and Forecast conventions.
    double fill = attribute(dataset, "_FillValue", Double.NaN);
    double scale = attribute(dataset, "scale_factor", 1);
    double offset = attribute(dataset, "add_offset", 0);
    Arrays.setAll(values, i -> values[i] == fill ? Double.NaN : scale * values[i] + offset);
    int[] shape = Objects.requireNonNull((parts.size() == 2 ? complexShapes : shapes).get(name));
    return matlab
        ? NumericArray.ofColumnMajor(shape, values, imaginary)
        : new NumericArray(shape, values, imaginary);
  }

  private static double attribute(Dataset dataset, String name, double otherwise) {
    Attribute attribute = dataset.getAttribute(name);
    return attribute == null || attribute.getSize() != 1 || !isNumeric(attribute.getJavaType())
        ? otherwise
        : Hdf5File.doubles(attribute.getData())[0];
  }
}
