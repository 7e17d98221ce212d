import { once } from 'node:events';
import http from 'node:http';

/**
 * Runs `use` with the origin of a loopback server and the live list of its requests. Each value of `routes` is
 * a body or a handler; other paths answer 404.
 */
export async function withServer(routes, use) {
  const requests = [];
  const server = http.createServer((request, response) => {
    requests.push(`${request.method} ${request.url}`);
    const [pathname] = request.url.split('?');
    const route = routes[pathname];
    if (typeof route === 'function') return route(request, response);
    const type = { css: 'text/css', js: 'text/javascript' }[pathname.split('.').pop()] ?? 'text/html';
    response.writeHead(route === undefined ? 404 : 200, { 'content-type': type }).end(route ?? 'not found');
  });
  server.on('upgrade', (request, socket) => {
    requests.push(`UPGRADE ${request.url}`);
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  try {
    return await use(`http://127.0.0.1:${server.address().port}`, requests);
  } finally {
    server.close().closeAllConnections();
  }
}
