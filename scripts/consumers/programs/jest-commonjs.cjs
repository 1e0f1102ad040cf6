require('./jest-tests.cjs')(require('footlights'), jest);
