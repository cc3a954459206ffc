foreach name : ['histories', 'paper', 'speed']
  benchmark(name, executable('bench-' + name, 'bench-' + name + '.c', dependencies: [layout_support_dep, measure_dep]),
    suite: 'layout',
    timeout: 600,
  )
endforeach
